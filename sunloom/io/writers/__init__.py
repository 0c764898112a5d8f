"""One module for each format that sunloom writes, and what they share."""
