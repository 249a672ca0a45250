"""Makes a sites table from a habitat raster or region polygons."""
