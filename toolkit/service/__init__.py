"""The HTTP service and its web page: a thin skin over the library, as the command line is."""
