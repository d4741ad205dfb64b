"""Reading a list of users from a spreadsheet."""
