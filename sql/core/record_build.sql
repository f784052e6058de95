delete from meta.build;
insert into meta.build values ($build_id, $recipe, $expires_utc, $from_utc, $to_utc, $basis, $facts);
