"""From a file's bytes, or the clipboard, to sheets of cells."""
