"""The worksheet of a heating ring: read from a file, and written as rows, a workbook or a plot."""
