"""The page as a folder of static files, in which the solver runs in the visitor's browser."""
