"""What people run: the command line, the audit, exports and the service."""
