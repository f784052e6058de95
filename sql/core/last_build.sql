from meta.build;
