"""The one reader of tenant files and packages: bytes to text, text to nodes with their lines, nodes to values."""
