import { expect, test } from "vitest";
import { firstSecret, looksRandom } from "../../src/history/secrets.ts";
import { parseLine } from "../../src/shells/language.ts";

const lines = (text) => text.trim().split(/\n\s*/);
// Put together here, so that no scanner takes this file for a leak.
const token = (prefix) => `${prefix}${"Ab1".repeat(12)}`;
const PREFIXES = "ghp_ github_pat_ glpat- sk- sk-ant-api03- sk_live_ xoxb- npm_ hf_ AIza".split(" ");

/** The line, with `‸` where its first secret begins. */
function marked(text, shell = "bash") {
  const line = text.replace("‸", "");
  const at = firstSecret(line, parseLine(`${line}\n`, shell).commands);
  return at === undefined ? line : `${line.slice(0, at)}‸${line.slice(at)}`;
}

test.each([
  ...lines(String.raw`
    export GITHUB_TOKEN=‸abc
    PGPASSWORD=‸hunter2 psql
    export API_KEY="‸two words"
    DB_PASS='‸x' make deploy
    MYSQL_PWD=‸x mysql
    KEY=‸abc ./run
    TOKEN=‸$(echo abc) run
    export DB_PASSWORD='‸$Zq9x'
    DB_PASSWORD='‸$Zq9x' ./run
    export DB_PASSWORD=‸\$Zq9x
    cd app && SECRET=‸x npm start
    echo $(TOKEN=‸x ./run)
    docker run -e POSTGRES_PASSWORD=‸x postgres
    kubectl create secret generic db --from-literal=url=‸x
    java -Ddb.password=‸x -jar a.jar
    helm install a b --set auth.rootPassword=‸x
    mount -t cifs //nas/a /mnt -o user=me,pass=‸x
    aws configure set aws_secret_access_key ‸abc
    npm config set //npm.example.test/:_authToken ‸abc
    git config --global github.token ‸abc
    mysql -u root -p‸hunter2 shop
    sudo -E mysqldump -p'‸x y' shop
    docker exec -it db mysql -uroot -p‸x
    ssh db 'mysql -p‸x shop'
    ssh db "sh -c 'redis-cli -a ‸x ping'"
    alias db='mysql -p‸x'
    mysql --password=‸x
    tool --password ‸x
    tool --api-key ‸x
    tool --key ‸Zq9xKf3mWp
    tool --client-secret ‸"x"
    keytool -list -storepass ‸changeit
    openssl rsa -passin ‸pass:x
    openssl passwd -6 ‸x
    sshpass -p ‸x ssh host
    docker login -u me -p ‸x
    tool login -u me -p ‸x
    redis-cli -h db -a ‸x
    redis-cli AUTH ‸x
    unzip -P ‸x a.zip
    7z x -p‸x a.7z
    curl -u me:‸x https://example.test
    curl -su me:‸x https://example.test
    curl --user 'me:‸x' https://example.test
    smbclient -U me%‸x //nas/a
    sqlplus scott/‸Zq9x@db
    wpa_passphrase home ‸Zq9x
    htpasswd -bc users me ‸x
    rabbitmqctl add_user me ‸x
    vault login ‸x
    echo ‸x | sudo -S true
    echo ‸x | docker login --password-stdin
    echo -n ‸Zq9x | base64
    printf %s ‸x | tr -d a | sha256sum
    echo ‸me:x | sudo chpasswd
    echo ‸x > ~/.vault_pass
    sudo -S true <<< ‸x
    psql -c "ALTER USER me PASSWORD '‸x'"
    mysql -e "create user me identified by '‸x'"
    nmcli dev wifi connect home password ‸x
    gh secret set NAME --body ‸x
    curl -H 'Authorization: Bearer ‸abc' example.test
    curl -H "authorization:Basic ‸abc" example.test
    http example.test Authorization:‸abc
    curl -H 'X-Api-Key: ‸abc' example.test
    curl -H 'Cookie: ‸id=abc' example.test
    curl -d '{"user":"me","password":"‸x"}' example.test
    curl -d "{\"token\": \"‸x\"}" example.test
    curl 'https://example.test/?a=1&access_token=‸abc'
    git clone https://me:‸x@example.test/a.git
    psql postgres://me:‸p%40ss@db/shop
    psql postgres://u:‸pa/ss@h
    psql "host=db password=‸x"
    redis-cli -u redis://:‸x@db
    python -c "connect(password='‸x')"
    ./run # password: ‸x
    export TOKEN="‸never closed
  `),
  "cat > .env <<EOF\nHOST=db\nPASSWORD=‸x\nEOF",
  "cat > a.yml <<EOF\nuser: me\npassword: ‸x\nEOF",
  "chpasswd <<EOF\n‸me:x\nEOF",
  "curl example.test \\\n  -u me:‸x",
  ...PREFIXES.map((prefix) => `echo ‸${token(prefix)}`),
  `echo ‸AKIA${"A1".repeat(8)}`,
  `decode ‸${token("eyJ")}.${token("eyJ")}.x`,
  `git clone https://‸${token("")}@example.test/a.git`,
])("the secret in %j begins at the mark", (line) => {
  expect(marked(line)).toBe(line);
});

test.each([
  ["fish", "set -gx OPENAI_API_KEY ‸abc"],
  ["fish", "set -gx TOKEN (pass show token)"],
  ["nu", "$env.API_TOKEN = ‸abc"],
  ["nu", "let token = ‸'abc'"],
  ["nu", "with-env {PASSWORD: ‸abc} { ./run }"],
  ["nu", "‸'abc' | encode base64"],
  ["nu", "^mysql -p‸abc"],
  ["nu", "curl --token $env.TOKEN"],
  ["elvish", "set E:API_TOKEN = ‸abc"],
  ["elvish", "set-env API_TOKEN ‸abc"],
  ["elvish", "curl --token $E:TOKEN"],
])("%s: %s", (shell, line) => {
  expect(marked(line, shell)).toBe(line);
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
    docker run --name mongo -p 27017:27017 mongo
    docker run -d --name mysql -p3306:3306 mysql
    gh auth login -p ssh
    sshpass -e ssh -p 2222 host
    ssh -o PasswordAuthentication=no host
    journalctl -u nginx -p err
    git commit -m "token: refresh it early"
    git config credential.helper store
    git config --global user.name "A Person"
    grep -rn password src
    echo hello | grep -c token
    echo $TOKEN | docker login --password-stdin
    echo done; base64 a.png
    echo hello > notes.txt
    cat a.txt | base64
    sh -c 'curl -H "Authorization: Bearer $TOKEN" example.test'
    export GOOGLE_APPLICATION_CREDENTIALS=~/keys/app.json
    aws s3api get-object --bucket a --key reports/june.csv out.csv
    aws secretsmanager get-secret-value --secret-id prod/db
    kubectl config set-credentials me
    kubectl create secret generic db --from-file=a.txt
    docker build --secret id=npm,src=.npmrc .
    rails secret:list
    curl -c jar.txt --cookie-jar jar.txt example.test
    curl -u me https://example.test
    curl https://registry.example.test:4873/@scope/name
    scp -P 2222 a.txt me@host:/tmp
    rsync -avP a/ me@host:b/
    zip -r a.zip src
    openssl req -new -key server.key -out server.csr
    ssh-keygen -t ed25519 -N '' -f key
    htpasswd -c users me
    sqlplus / as sysdba
    redis-cli -p 6380 ping
    psql -U me -p 5432 shop
    tmux new -s auth
    for key in a b; do echo $key; done
    man wpa_passphrase
  `),
)("%s holds none", (line) => {
  expect(marked(line)).toBe(line);
});

test.each(
  lines(`
    Zq9x Zq9xKf3mWp Tr0ub4dor&3 Summer2024! P@ssword p4ssw0rd xkqjzvbwtr 9f86d081884c7d65 dGhpcyBpcyBhIHRlc3Q=
    550e8400-e29b-41d4-a716-446655440000 wJalrXUtnFEMI/K7MDENG/bPxRfiCY JBSWY3DPEHPK3PXP kXwPqRtZ
    https://example.test/hook/a8Fk2Lq9Zx --code=Zq9xKf3m
  `).flatMap((line) => line.split(" ")),
)("%s looks random", (word) => {
  expect(looksRandom(word)).toBe(true);
});

test.each([
  ...lines(`
    main feature/cart-a web1 db-01.example.test me@web1:/var/log 10.0.0.1:8080 8080 v1.2.3-rc1 1920x1080 HEAD~2 HEAD^
    src/UserList.tsx /tmp/tmp.Xk3j9a ./build/a8f3k2 ~/.ssh/id_ed25519 *.mp3 k8s i18n x86_64 sha256sum python3.12
    getUserById macOS NODE_ENV=production -fsSL --no-verify https://example.test/a?page=2&sort=name postgresql
    2024-01-02 nginx:1.25-alpine s/old/new/g 資料 $HOME JIRA-1234
  `).flatMap((line) => line.split(" ")),
  "Fix the parser, again!",
])("%s is plainly no secret", (word) => {
  expect(looksRandom(word)).toBe(false);
});
