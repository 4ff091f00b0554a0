"""Self-contained HTML pages that print well: one layout, one stylesheet, figures inline."""
