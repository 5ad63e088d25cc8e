"""`[earthquake.site]`: one module a seismic code, with the site's keys and the code's rules."""
