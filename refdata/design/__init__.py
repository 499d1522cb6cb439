"""The handbooks' design calculations, on our tables: pipe sizing and the ring worksheet."""
