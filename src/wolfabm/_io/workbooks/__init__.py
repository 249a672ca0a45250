"""Spreadsheet files. calamine reads the values; a module a format adds what it omits."""
