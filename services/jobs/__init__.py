"""The job store. The data folder holds the truth; the broker only wakes workers up."""
