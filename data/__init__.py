"""Source profiles, vocabularies, translations, example schemes and studies."""
