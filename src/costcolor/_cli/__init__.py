"""The `costcolor` command."""
