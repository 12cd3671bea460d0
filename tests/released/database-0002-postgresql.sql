CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);
CREATE TABLE public.experts (
    id character varying(32) NOT NULL,
    study_id character varying(32) NOT NULL,
    "position" integer NOT NULL,
    body text NOT NULL,
    token character varying(64),
    revision integer DEFAULT 0 NOT NULL,
    joined boolean DEFAULT false NOT NULL,
    started boolean DEFAULT false NOT NULL
);
CREATE TABLE public.guesses (
    address character varying(64) NOT NULL,
    has_signed_in boolean NOT NULL,
    failures integer NOT NULL,
    last double precision NOT NULL
);
CREATE TABLE public.sign_ins (
    digest character varying(64) NOT NULL,
    expires double precision NOT NULL
);
CREATE TABLE public.studies (
    id character varying(32) NOT NULL,
    title text NOT NULL,
    header text NOT NULL,
    closed boolean NOT NULL,
    created double precision NOT NULL,
    deleted double precision,
    entry_keys text DEFAULT '{}'::text NOT NULL,
    join_secret character varying(64),
    join_active boolean DEFAULT false NOT NULL,
    join_cap integer,
    join_rank double precision
);
INSERT INTO public.alembic_version VALUES ('0002');
INSERT INTO public.experts VALUES ('80423565e42906a8', 'c4a9c7df0f9d2edd', 0, '{"name":"Me","rank":1,"attribute_ranks":{"Price":1,"Battery":2,"Keyboard":3},"alternative_ranks":{"Keyboard":{"Aster 14":2,"Birch":1,"Cedar":4,"Damson":3}},"answers":{"Price":[{"low":0,"sure":3,"high":4,"p":0.92,"choice":"sure","step":1}]},"requested":6}', 'madeuplink0', 3, false, true);
INSERT INTO public.experts VALUES ('2bd4c5a3ae1db69c', 'c4a9c7df0f9d2edd', 1, '{"name":"Zo\u00eb","rank":2,"attribute_ranks":{},"alternative_ranks":{},"submitted":false}', 'madeuplink1', 0, true, false);
INSERT INTO public.experts VALUES ('dba2460ac9bbe1b8', '8ba0fe8d55b8e752', 0, '{"name":"Logistics","rank":1,"attribute_ranks":{"Speed":1,"Cost":2},"alternative_ranks":{"Speed":{"North":2,"River":1,"Metro":3},"Cost":{"North":1,"River":2,"Metro":2}},"answers":{"Speed":[{"low":0,"sure":2,"high":3,"p":0.83,"choice":"sure"}]}}', 'madeupdeleted0', 1, false, false);
INSERT INTO public.experts VALUES ('671888b9e4b95460', '8ba0fe8d55b8e752', 1, '{"name":"Finance","rank":2,"attribute_ranks":{"Speed":2,"Cost":1},"alternative_ranks":{"Speed":{"North":3,"River":1,"Metro":2},"Cost":{"North":1,"River":3,"Metro":2}}}', 'madeupdeleted1', 1, false, false);
INSERT INTO public.guesses VALUES ('', false, 0, 0);
INSERT INTO public.studies VALUES ('c4a9c7df0f9d2edd', 'Made-up laptops, \u7b2c\u4e8c', '{"format": 2, "title": "Made-up laptops, \u7b2c\u4e8c", "attributes": [{"name": "Price", "values": {"Aster 14": 1150, "Birch": 1240, "Cedar": 950, "Damson": 1850}, "better": "lower", "unit": "\u20ac"}, {"name": "Battery", "values": {"Aster 14": 10, "Birch": 15, "Cedar": 6, "Damson": 16}, "better": "higher", "unit": "h"}, {"name": "Keyboard", "notes": {"Birch": "Backlit"}}], "alternatives": [{"name": "Aster 14"}, {"name": "Birch"}, {"name": "Cedar"}, {"name": "Damson"}], "experts": [], "elicitation": {"strategy": "random", "questions": 5, "seed": 0, "lipschitz": 1, "checks": 0, "adaptive": 0, "confidence": 0.95}, "model": {"method": "robust", "form": "exact", "utility": "elicited", "set": "norm", "centre": "panel", "gamma": 1, "budget": 0.875, "alpha": 0.95, "floor": 1, "disparity": 0, "theta": 0}}', false, 1700000000, NULL, '{"attributes": {"Price": "Price", "Battery": "Battery", "Keyboard": "Keyboard"}, "alternatives": {"Aster 14": "Aster", "Birch": "Birch", "Cedar": "Cedar", "Damson": "Damson"}}', 'madeupopenlink', true, 5, 2);
INSERT INTO public.studies VALUES ('8ba0fe8d55b8e752', 'Emergency supplier', '{"format": 1, "title": "Emergency supplier", "attributes": [{"name": "Speed", "description": "Hours to first delivery"}, {"name": "Cost"}], "alternatives": [{"name": "North"}, {"name": "River"}, {"name": "Metro"}], "experts": [], "elicitation": {"strategy": "random", "questions": 5, "seed": 0, "lipschitz": 1, "checks": 0}, "model": {"method": "robust", "form": "exact", "utility": "elicited", "set": "norm", "centre": "panel", "gamma": 1, "budget": 0.875, "alpha": 0.95, "floor": 1, "disparity": 0, "theta": 0}}', false, 1700000000, 1700000100, '{}', NULL, false, NULL, NULL);
ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.experts
    ADD CONSTRAINT experts_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.experts
    ADD CONSTRAINT experts_token_key UNIQUE (token);
ALTER TABLE ONLY public.guesses
    ADD CONSTRAINT guesses_pkey PRIMARY KEY (address);
ALTER TABLE ONLY public.sign_ins
    ADD CONSTRAINT sign_ins_pkey PRIMARY KEY (digest);
ALTER TABLE ONLY public.studies
    ADD CONSTRAINT studies_pkey PRIMARY KEY (id);
CREATE INDEX ix_experts_study_id ON public.experts USING btree (study_id);
CREATE UNIQUE INDEX ix_studies_join_secret ON public.studies USING btree (join_secret);
ALTER TABLE ONLY public.experts
    ADD CONSTRAINT experts_study_id_fkey FOREIGN KEY (study_id) REFERENCES public.studies(id) ON DELETE CASCADE;
