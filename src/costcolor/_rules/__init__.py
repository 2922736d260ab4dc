"""The rules. Each kind has one module, which says how it is read, checked, explained and handed on."""
