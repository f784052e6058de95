-- How the file at `precedence` stands to an earlier one of its kind. `habit` is what is known of the log so far.
create or replace table core.editions (
    precedence integer, kind varchar, earlier integer, basis varchar, habit varchar,
    is_namesake boolean, is_whole boolean, is_renumbered boolean, from_day date, to_day date
);

-- What became of the earlier file's rows: repeated, changed, removed, or missing but still counted.
-- Repeated rows are not listed where the whole file is replaced.
create or replace table core.edition_rows (
    precedence integer, kind varchar, source_id integer, row_number integer, fate varchar
);

create or replace temp table standing_before as select source_id, precedence, kind from core.standing limit 0;

-- The tables that no later edition has replaced whole.
create or replace view core.unreplaced as
from core.standing where (precedence, kind) not in (select (earlier, kind) from core.editions where is_whole);
