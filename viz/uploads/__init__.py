"""Files from the browser: keeping them, and showing what they hold before they are used."""
