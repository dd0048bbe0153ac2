"""The Compare page: what is compared, the work, and the table."""
