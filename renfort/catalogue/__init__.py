"""The products that come with Renfort, and the limits on the use of any product."""
