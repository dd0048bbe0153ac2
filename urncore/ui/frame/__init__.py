"""What surrounds every page: the return of a visitor, the address bar, the scroll position, the theme and the tour."""
