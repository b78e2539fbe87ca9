"""Results back to BIM: the assessed IFC, the overlay model and BCF topics."""
