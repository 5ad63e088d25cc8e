"""CTE DB-SE, Seguridad estructural, in its consolidated text of December 2019."""
