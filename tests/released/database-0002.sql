BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL,
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0002');
CREATE TABLE experts (
	id VARCHAR(32) NOT NULL,
	study_id VARCHAR(32) NOT NULL,
	position INTEGER NOT NULL,
	body TEXT NOT NULL,
	token VARCHAR(64), revision INTEGER DEFAULT '0' NOT NULL, joined BOOLEAN DEFAULT 0 NOT NULL, started BOOLEAN DEFAULT 0 NOT NULL,
	PRIMARY KEY (id),
	FOREIGN KEY(study_id) REFERENCES studies (id) ON DELETE CASCADE,
	UNIQUE (token)
);
INSERT INTO "experts" VALUES('fe30173c402bc455','a1162e8243399dc8',0,'{"name":"Me","rank":1,"attribute_ranks":{"Price":1,"Battery":2,"Keyboard":3},"alternative_ranks":{"Keyboard":{"Aster 14":2,"Birch":1,"Cedar":4,"Damson":3}},"answers":{"Price":[{"low":0,"sure":3,"high":4,"p":0.92,"choice":"sure","step":1}]},"requested":6}','madeuplink0',3,0,1);
INSERT INTO "experts" VALUES('bcbfcbef55646897','a1162e8243399dc8',1,'{"name":"Zo\u00eb","rank":2,"attribute_ranks":{},"alternative_ranks":{},"submitted":false}','madeuplink1',0,1,0);
INSERT INTO "experts" VALUES('7665b7893b23ab44','c7be134affd92828',0,'{"name":"Logistics","rank":1,"attribute_ranks":{"Speed":1,"Cost":2},"alternative_ranks":{"Speed":{"North":2,"River":1,"Metro":3},"Cost":{"North":1,"River":2,"Metro":2}},"answers":{"Speed":[{"low":0,"sure":2,"high":3,"p":0.83,"choice":"sure"}]}}','madeupdeleted0',1,0,0);
INSERT INTO "experts" VALUES('2e8d7a26ba64ac15','c7be134affd92828',1,'{"name":"Finance","rank":2,"attribute_ranks":{"Speed":2,"Cost":1},"alternative_ranks":{"Speed":{"North":3,"River":1,"Metro":2},"Cost":{"North":1,"River":3,"Metro":2}}}','madeupdeleted1',1,0,0);
CREATE TABLE guesses (
	address VARCHAR(64) NOT NULL,
	has_signed_in BOOLEAN NOT NULL,
	failures INTEGER NOT NULL,
	last DOUBLE NOT NULL,
	PRIMARY KEY (address)
);
INSERT INTO "guesses" VALUES('',0,0,0.0);
CREATE TABLE sign_ins (
	digest VARCHAR(64) NOT NULL,
	expires DOUBLE NOT NULL,
	PRIMARY KEY (digest)
);
CREATE TABLE studies (
	id VARCHAR(32) NOT NULL,
	title TEXT NOT NULL,
	header TEXT NOT NULL,
	closed BOOLEAN NOT NULL,
	created DOUBLE NOT NULL, deleted DOUBLE, entry_keys TEXT DEFAULT '{}' NOT NULL, join_secret VARCHAR(64), join_active BOOLEAN DEFAULT 0 NOT NULL, join_cap INTEGER, join_rank DOUBLE,
	PRIMARY KEY (id)
);
INSERT INTO "studies" VALUES('a1162e8243399dc8','Made-up laptops, \u7b2c\u4e8c','{"format": 2, "title": "Made-up laptops, \u7b2c\u4e8c", "attributes": [{"name": "Price", "values": {"Aster 14": 1150, "Birch": 1240, "Cedar": 950, "Damson": 1850}, "better": "lower", "unit": "\u20ac"}, {"name": "Battery", "values": {"Aster 14": 10, "Birch": 15, "Cedar": 6, "Damson": 16}, "better": "higher", "unit": "h"}, {"name": "Keyboard", "notes": {"Birch": "Backlit"}}], "alternatives": [{"name": "Aster 14"}, {"name": "Birch"}, {"name": "Cedar"}, {"name": "Damson"}], "experts": [], "elicitation": {"strategy": "random", "questions": 5, "seed": 0, "lipschitz": 1, "checks": 0, "adaptive": 0, "confidence": 0.95}, "model": {"method": "robust", "form": "exact", "utility": "elicited", "set": "norm", "centre": "panel", "gamma": 1, "budget": 0.875, "alpha": 0.95, "floor": 1, "disparity": 0, "theta": 0}}',0,1700000000.0,NULL,'{"attributes": {"Price": "Price", "Battery": "Battery", "Keyboard": "Keyboard"}, "alternatives": {"Aster 14": "Aster", "Birch": "Birch", "Cedar": "Cedar", "Damson": "Damson"}}','madeupopenlink',1,5,2.0);
INSERT INTO "studies" VALUES('c7be134affd92828','Emergency supplier','{"format": 1, "title": "Emergency supplier", "attributes": [{"name": "Speed", "description": "Hours to first delivery"}, {"name": "Cost"}], "alternatives": [{"name": "North"}, {"name": "River"}, {"name": "Metro"}], "experts": [], "elicitation": {"strategy": "random", "questions": 5, "seed": 0, "lipschitz": 1, "checks": 0}, "model": {"method": "robust", "form": "exact", "utility": "elicited", "set": "norm", "centre": "panel", "gamma": 1, "budget": 0.875, "alpha": 0.95, "floor": 1, "disparity": 0, "theta": 0}}',0,1700000000.0,1700000100.0,'{}',NULL,0,NULL,NULL);
CREATE INDEX ix_experts_study_id ON experts (study_id);
CREATE UNIQUE INDEX ix_studies_join_secret ON studies (join_secret);
COMMIT;
