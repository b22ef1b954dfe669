#!/bin/sh
# Starts a server under $RUN, on a socket in this folder, and sends it a client's requests.
set -eu
socket=$PWD/socket

await() {
   server=$!
   trap 'kill "$server"; wait' EXIT
   for _ in $(seq 600); do
      [ ! -S "$socket" ] || return 0
      sleep 0.1
   done
   return 1
}

case $1 in
redis)
   $RUN redis-server --port 0 --unixsocket "$socket" --io-threads 2 >/dev/null &
   await
   redis-benchmark -s "$socket" -n 200 -c 4 -r 500 -t set,get,lpush,sadd,zadd,hset >/dev/null
   redis-cli -s "$socket" eval 'return #cjson.encode(redis.call("lrange", "mylist", 0, 99))' 0
   redis-cli -s "$socket" save
   ;;
nginx)
   cat >nginx.conf <<END
daemon off; master_process off; pid nginx.pid; error_log stderr; events {}
http {
   access_log access.log; aio threads; gzip on; gzip_types *;
   client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .;
   uwsgi_temp_path .; scgi_temp_path .;
   server { listen unix:$socket; root .; rewrite ^/old/(.*)$ /\$1; }
}
END
   $RUN nginx -p "$PWD" -e stderr -c nginx.conf &
   await
   for file in text.txt old/rows.json rows.xml; do
      curl -sS --compressed --noproxy '*' --unix-socket "$socket" "http://localhost/$file" | cksum
   done
   ;;
memcached)
   # Valgrind takes 12 descriptors, and refuses a setrlimit that changes the hard limit.
   # shellcheck disable=SC2086
   prlimit --nofile=1024 $RUN memcached -u "$(id -un)" -s "$socket" -c 1012 -t 2 &
   await
   {
      seq 300 | awk '{printf "set k%d 0 0 %d\r\n%s\r\nappend k%d 0 0 1\r\n0\r\n", $1, length($1), $1, $1}
         {printf "incr k%d 7\r\nget k%d\r\ndelete k%d\r\n", $1, $1, $1 / 2}'
      printf 'flush_all\r\nquit\r\n'
   } | socat -t 60 - "UNIX-CONNECT:$socket" | cksum
   ;;
esac
