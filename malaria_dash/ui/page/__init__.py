"""What every tab is built from: the request, the form, the screen and the widgets."""
