"""The commands: read options, call the library, hand over to the reports."""
