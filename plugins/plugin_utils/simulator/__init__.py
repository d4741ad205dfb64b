"""A stateful CPSM server for rehearsals and tests. It shares no code with the client, so the two cannot share a mistake."""
