"""Each option, declared once. Keywords, flags, profiles and stored files all follow from here."""
