"""From loaded tables to a bundle: errata applied, lost tables computed, curves shaped."""
