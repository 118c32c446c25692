"""The report's figures. They are drawn without pyplot, so a notebook's state is left alone."""
