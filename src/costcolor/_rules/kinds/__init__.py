"""One module for each kind of rule. `rule_set.KINDS` lists them."""
