"""One chip or protocol a file. Each driver is handed its pins and buses."""
