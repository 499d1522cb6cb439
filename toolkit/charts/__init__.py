"""Charts: described once as a `Plot`, then drawn as inline SVG or by matplotlib."""
