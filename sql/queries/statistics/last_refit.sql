select coalesce(max(refit), 0) as refit, arg_max(fingerprint, refit) as fingerprint from history.parameters;
