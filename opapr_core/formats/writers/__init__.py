"""The files that we write for people to read or fill in."""
