"""The standards' formulas and tables, in integers. Pure: the host imports it too."""
