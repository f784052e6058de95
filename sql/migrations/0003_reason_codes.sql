-- A reason is a code with arguments (a JSON object), beside its English sentence. Earlier ones have only text.
alter table raw.rows add column reason_code varchar;
alter table raw.rows add column reason_arguments varchar;

-- Limits and notices take the same three parts.
alter table raw.sources alter limits type struct(reason varchar, reason_code varchar, reason_arguments varchar)[]
using [{reason: sentence, reason_code: null, reason_arguments: null} for sentence in limits];
alter table raw.sources alter notices type struct(reason varchar, reason_code varchar, reason_arguments varchar)[]
using [{reason: sentence, reason_code: null, reason_arguments: null} for sentence in notices];
