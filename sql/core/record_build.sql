delete from meta.build;
insert into meta.build (build_id, recipe, observed_from_utc, observed_to_utc, observed_basis, facts)
values ($build_id, $recipe, $from_utc, $to_utc, $basis, $facts);
