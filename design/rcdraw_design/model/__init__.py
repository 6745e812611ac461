"""What is designed: the structure, its forces, its materials, and bars where they lie."""
