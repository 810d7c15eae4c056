-- Every version of the site description. The last is in force.
CREATE TABLE site_versions (
    id    $id$,
    saved BIGINT NOT NULL,
    who   TEXT,
    yaml  TEXT NOT NULL
);
