"""Many tenants in one process: their files and hosts, what they claim of each other, their run and its overview."""
