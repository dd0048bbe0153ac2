"""The statistics of `inference`, applied to one price series."""
