"""Editing YAML and JSON text so that all else stays, byte for byte. It knows nothing of tenants."""
