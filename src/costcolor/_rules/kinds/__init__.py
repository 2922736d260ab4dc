"""One module for each kind of rule. `registry.KINDS` lists them."""
