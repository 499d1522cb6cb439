"""Raw text, CSV and XLSX to cells that know where they came from."""
