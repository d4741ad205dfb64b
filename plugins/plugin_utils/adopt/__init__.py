"""Writing what was done on the server back into a tenant file."""
