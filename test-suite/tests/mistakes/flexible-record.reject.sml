fun name person = #name person
