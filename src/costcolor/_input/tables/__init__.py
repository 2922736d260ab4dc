"""From files to text, rows and cells. Every reader starts here."""
