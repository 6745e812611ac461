"""Reading the reinforcement and the concrete of an IFC model that any program wrote."""
