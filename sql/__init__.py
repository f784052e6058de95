"""Migrations, and the queries behind the warehouse's tables and answers."""
