import { expect, test } from "vitest";
import { holdsSecret } from "../../src/history/secrets.ts";

const lines = (text) => text.trim().split(/\n\s*/);
// Put together here, so that no scanner takes this file for a leak.
const token = (prefix) => `${prefix}${"Ab1".repeat(12)}`;

test.each([
  ...lines(String.raw`
    export GITHUB_TOKEN=abc
    PGPASSWORD=hunter2 psql
    export API_KEY="two words"
    DB_PASS='x' make deploy
    MYSQL_PWD=x mysql
    KEY=abc ./run
    TOKEN=$(echo abc) run
    docker run -e POSTGRES_PASSWORD=x postgres
    kubectl create secret generic db --from-literal=password=x
    java -Ddb.password=x -jar a.jar
    helm install a b --set auth.rootPassword=x
    set -gx OPENAI_API_KEY abc
    $env.API_TOKEN = abc
    aws configure set aws_secret_access_key abc
    npm config set //npm.example.test/:_authToken abc
    git config --global github.token abc
    mysql -u root -phunter2 shop
    sudo mysqldump -p'x y' shop
    mysql --password=x
    tool --password x
    tool --api-key x
    tool --client-secret "x"
    keytool -list -storepass changeit
    openssl rsa -passin pass:x
    sshpass -p x ssh host
    docker login -u me -p x
    redis-cli -h db -a x
    unzip -P x a.zip
    curl -u me:x https://example.test
    curl -su me:x https://example.test
    curl --user 'me:x' https://example.test
    echo x | sudo -S true
    echo x | docker login --password-stdin
    psql -c "ALTER USER me PASSWORD 'x'"
    nmcli dev wifi connect home password x
    gh secret set NAME --body x
    curl -H 'Authorization: Bearer abc' example.test
    curl -H "authorization:Basic abc" example.test
    http example.test Authorization:abc
    curl -H 'X-Api-Key: abc' example.test
    curl -H 'Cookie: id=abc' example.test
    curl -d '{"user":"me","password":"x"}' example.test
    curl -d "{\"token\": \"x\"}" example.test
    curl 'https://example.test/?a=1&access_token=abc'
    git clone https://me:x@example.test/a.git
    psql postgres://me:p%40ss@db/shop
    redis-cli -u redis://:x@db
  `),
  ...[
    "ghp_",
    "github_pat_",
    "glpat-",
    "sk-",
    "sk-ant-api03-",
    "sk_live_",
    "xoxb-",
    "npm_",
    "hf_",
    "AIza",
  ].map((prefix) => `echo ${token(prefix)}`),
  `echo AKIA${"A1".repeat(8)}`,
  `decode ${token("eyJ")}.${token("eyJ")}.x`,
  `git clone https://${token("")}@example.test/a.git`,
])("%s holds a secret", (line) => {
  expect(holdsSecret(line)).toBe(true);
});

test.each(
  lines(`
    git commit --signoff -m 'Fix the token parser'
    git commit -m "auth: check the password"
    GIT_AUTHOR_NAME=me git commit --author=me
    export SSH_AUTH_SOCK=/tmp/agent
    export TOKEN=$(pass show token)
    export API_KEY="$OTHER"
    export PASSWORD=
    NODE_ENV=production npm start
    curl -H "Authorization: Bearer $TOKEN" https://example.test
    curl -u "me:$PASSWORD" https://example.test
    curl -H 'Accept: text/plain' http://localhost:8080/a@b
    git clone ssh://git@example.test:22/a.git
    mysql -u root -p shop
    mysql -P 3306 --password
    docker login --password-stdin example.test
    docker run -p 8080:80 -u 1000:1000 auth:latest
    mkdir -p a/b
    ssh -p 22 -i ~/.ssh/key host
    sort --key=2 a
    curl --key client.pem example.test
    tool --token-file a --max-tokens 100
    kubectl get secret db -o yaml
    npm run test:auth
    vim src/auth/password.ts
    git checkout task-1234-a-long-name-for-a-branch
    pip install sk-learn
    set -o vi
    passwd
  `),
)("%s holds none", (line) => {
  expect(holdsSecret(line)).toBe(false);
});
