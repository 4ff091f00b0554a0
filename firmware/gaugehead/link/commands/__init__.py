"""The commands of the link, one group a module, loaded when first called."""
