"""What required each part of the steel. Like the checker, it takes bars where they lie, whoever chose them."""
