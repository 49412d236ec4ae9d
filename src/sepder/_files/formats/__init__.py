"""One module for each family of formats. Each turns lines into cells, or refuses them."""
