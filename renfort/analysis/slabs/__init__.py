"""Design forces of slabs: strips and punching."""
