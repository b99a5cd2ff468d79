"""What a log says: as tables in a terminal, as CSV, and as a web page."""
