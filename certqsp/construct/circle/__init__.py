"""Members of the class circle near a target."""
