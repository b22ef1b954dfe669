// Linear algebra: realigned frames, alloca and vector loops over fixed-size locals.
#include <cstdio>
#include <eigen3/Eigen/Cholesky>
#include <eigen3/Eigen/Geometry>

int main() {
   Eigen::MatrixXf wide = Eigen::MatrixXf::Random(37, 23);
   Eigen::MatrixXf square = wide.transpose() * wide;
   Eigen::Matrix<double, 5, 3> small = Eigen::Matrix<double, 5, 3>::Random();
   Eigen::Quaterniond turn(Eigen::AngleAxisd(1, small.row(2).normalized()));
   Eigen::Matrix<double, 3, 5> turned = turn.toRotationMatrix() * small.transpose().reverse();
   std::printf("%.2f %.2f\n", square.llt().solve(square.col(3)).sum(),
               turned.colwise().norm().sum());
}
