"""What the playbooks for single tenants do before and after their work."""
