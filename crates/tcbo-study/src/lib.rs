//! Many seeded tcbo runs over a grid, with a result store and success statistics.
