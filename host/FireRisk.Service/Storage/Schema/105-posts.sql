-- The forms that have been sent, so that a double click or a reload repeats nothing.
CREATE TABLE posts (
    page    TEXT PRIMARY KEY,    -- a hash of the anti-forgery token, which differs at each load of a page
    content TEXT NOT NULL,       -- a keyed hash of what was last sent from there
    time    BIGINT NOT NULL,
    done    BIGINT NOT NULL,
    answer  $blob$               -- kept for minutes, and sealed with a key that only the sender's page holds
);

CREATE INDEX posts_by_time ON posts (time);
CREATE INDEX posts_with_answers ON posts (time) WHERE answer IS NOT NULL;
