"""What the pages share: navigation, state, widgets and sections."""
