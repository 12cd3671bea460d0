CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);
CREATE TABLE public.experts (
    id character varying(32) NOT NULL,
    study_id character varying(32) NOT NULL,
    "position" integer NOT NULL,
    body text NOT NULL,
    token character varying(64)
);
CREATE TABLE public.guesses (
    id integer NOT NULL,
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
    created double precision NOT NULL
);
INSERT INTO public.alembic_version VALUES ('0001');
INSERT INTO public.experts VALUES ('0f6fff4f5eb0f8bd', 'ea2e20a026e7e967', 0, '{"name":"Logistics","rank":1,"attribute_ranks":{"Speed":1,"Cost":2},"alternative_ranks":{"Speed":{"North":2,"River":1,"Metro":3},"Cost":{"North":1,"River":2,"Metro":2}},"answers":{"Speed":[{"low":0,"sure":2,"high":3,"p":0.83,"choice":"sure"},{"low":0,"sure":1,"high":3,"p":0.6,"choice":"same","step":2},{"low":1,"sure":2,"high":3,"p":0.7,"choice":"skip","step":3}],"Cost":[{"low":0,"sure":2,"high":3,"p":0.95,"choice":"gamble","step":1},{"low":0,"sure":2,"high":3,"p":0.5,"choice":"sure","check":true,"step":4}]}}', 'madeuplink1');
INSERT INTO public.experts VALUES ('f58429729976718f', 'ea2e20a026e7e967', 1, '{"name":"Finance","rank":2,"attribute_ranks":{"Speed":2,"Cost":1},"alternative_ranks":{"Speed":{"North":3,"River":1,"Metro":2},"Cost":{"North":1,"River":3,"Metro":2}},"statements":{"Speed":[{"x":3,"y":2,"relation":">=","factor":1.1,"kind":"ratio"},{"x":3,"y":1,"relation":"<=","amount":0.5,"kind":"difference"},{"x":2,"relation":"=","amount":0.85,"kind":"bound"},{"lottery":[[0,0.3],[3,0.7]],"low":1,"high":2,"kind":"between"},{"better":[[1,1]],"worse":[[0,0.45],[3,0.55]],"kind":"preference"},{"psi":[1,0,0],"amount":0.65,"kind":"moment"}]},"set_aside":{"Cost":[{"reason":"It clashed with other items","holders":[["River"]],"statement":{"x":1,"relation":">=","amount":0.6,"kind":"bound"}},{"reason":"It clashed with other items","holders":[[],["River"],["North"]],"answer":{"low":0,"sure":1,"high":3,"p":0.5,"choice":"gamble","step":1}}]},"finished":true,"lipschitz":0.8,"delta":0.1,"gamma":0.2}', NULL);
INSERT INTO public.experts VALUES ('6888fd601d6c5900', 'ea2e20a026e7e967', 2, '{"name":"L\u00e9gal \u6cd5\u52a1","rank":2,"attribute_ranks":{"Cost":1},"alternative_ranks":{"Cost":{"North":1,"River":2}},"submitted":false,"reopened":["Cost"]}', 'madeuplink3');
INSERT INTO public.guesses VALUES (1, 0, 0);
INSERT INTO public.studies VALUES ('ea2e20a026e7e967', 'Made-up study with every key', '{"format": 1, "title": "Made-up study with every key", "attributes": [{"name": "Speed", "description": "Hours to first delivery"}, {"name": "Cost"}], "alternatives": [{"name": "North"}, {"name": "River"}, {"name": "Metro"}], "experts": [], "elicitation": {"strategy": "focused", "questions": 4, "seed": 7, "lipschitz": 0.9, "checks": 2}, "model": {"method": "robust", "form": "exact", "utility": "elicited", "set": "budget", "centre": "own", "delta": 0.3, "gamma": {"Speed": 0.5, "Cost": 0.25}, "budget": 0.5, "alpha": 0.8, "floor": 0.5, "disparity": 0.1, "theta": 0}}', true, 1797861578.5205414);
ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.experts
    ADD CONSTRAINT experts_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.experts
    ADD CONSTRAINT experts_token_key UNIQUE (token);
ALTER TABLE ONLY public.guesses
    ADD CONSTRAINT guesses_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.sign_ins
    ADD CONSTRAINT sign_ins_pkey PRIMARY KEY (digest);
ALTER TABLE ONLY public.studies
    ADD CONSTRAINT studies_pkey PRIMARY KEY (id);
CREATE INDEX ix_experts_study_id ON public.experts USING btree (study_id);
ALTER TABLE ONLY public.experts
    ADD CONSTRAINT experts_study_id_fkey FOREIGN KEY (study_id) REFERENCES public.studies(id) ON DELETE CASCADE;
