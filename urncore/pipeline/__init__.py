"""The stages in order, behind every caller: the pages, the command and the library."""
