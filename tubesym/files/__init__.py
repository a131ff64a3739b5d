"""Text files and sheets as people save them, before any meaning is given to what they hold."""
