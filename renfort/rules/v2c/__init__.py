"""The technical approval of V2C, on top of BAEL 91."""
